"""What draws or samples a scene and then writes the result: stills, exports and the benchmark."""
