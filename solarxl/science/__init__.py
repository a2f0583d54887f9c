"""The mathematics: arrays in, arrays out. No pandas, no files."""
