"""The two ways of finding the ground at each pixel: a mesh, and voxel columns."""
