"""The release, which the build and every report read."""

VERSION = "1.0.0"
