"""What all quotes share: pricing a request, storing the answer, and finding it again."""
