"""From a table or a layer to sites: what each column means, and which rows count."""
