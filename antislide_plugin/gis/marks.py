"""The mark by which a project's layer is known as a variant's. The menu reads it before any other package is imported."""

VARIANT_PROPERTY = "antislide/variant"
