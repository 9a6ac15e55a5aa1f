"""What the user types: typed, validated scenarios and studies."""
