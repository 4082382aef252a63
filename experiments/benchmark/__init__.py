"""Our models, the paper's and two general classifiers on one split."""
