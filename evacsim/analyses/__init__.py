"""The questions that take many ensembles: IMO analyses, risk studies, batches and comparisons."""
