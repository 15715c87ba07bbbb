"""The release, which the build and every report read."""

VERSION = "1.1.0"
