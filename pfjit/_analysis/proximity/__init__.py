"""The statistics of Schvaneveldt's Pathfinder programs for proximity data."""
