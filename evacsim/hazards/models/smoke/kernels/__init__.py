"""The compiled time step of the two-zone model. The equations are in docs/smoke-model.md."""
