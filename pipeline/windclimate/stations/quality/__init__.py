"""Quality control of one station's series. No standard fixes these rules: their thresholds are the product's own."""
