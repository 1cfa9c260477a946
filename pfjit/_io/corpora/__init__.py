"""Files of documents and of baskets."""
