"""Heights round the camera, on the GPU."""
