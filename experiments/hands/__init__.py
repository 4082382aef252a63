"""Reading other letter forms, small letters, and any size and pace."""
