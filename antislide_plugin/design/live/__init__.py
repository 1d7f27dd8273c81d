"""The calculation behind the section view: the verdict on one slide, with changes that are being tried."""
