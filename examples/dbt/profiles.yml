shop:
  target: local
  outputs:
    local:
      type: spark
      method: session
      host: localhost # Required by dbt, and not used: the session comes from SPARK_REMOTE
      schema: shop
