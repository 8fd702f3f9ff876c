"""The perioperative what-if. docs/suite-model.md gives the method."""
