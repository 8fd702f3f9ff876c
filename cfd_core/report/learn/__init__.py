"""The Learn page's pictures and sentences. Each sentence is computed from the instance."""
