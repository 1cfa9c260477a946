"""Tables in CSV, TSV, Excel and Arrow files, which list links or are matrices."""
