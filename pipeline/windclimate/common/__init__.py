"""What every room uses: units, averaging times, errors, sentences, safe writing and geography."""
