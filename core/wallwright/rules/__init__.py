"""What is wrong with a model, one small function a rule. Rules only read, and `catalogue` lists them."""
