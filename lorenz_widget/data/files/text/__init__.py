"""From a text file to rows of fields: encodings, line ends and separators."""
