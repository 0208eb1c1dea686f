"""Our own objects as strict JSON: any `values`, the `times` of rules, and a whole `problem`."""
