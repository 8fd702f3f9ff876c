"""The experiments of Li, Nault and Ye (2018), on their instances or on any others."""
