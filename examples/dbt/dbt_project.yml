name: shop
profile: shop
flags:
  send_anonymous_usage_stats: false
models:
  +file_format: delta
seeds:
  +file_format: delta
snapshots:
  +file_format: delta
