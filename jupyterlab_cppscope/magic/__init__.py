"""`%plot` and `%%plot`: where they stand in a cell. The core knows what their words mean."""
