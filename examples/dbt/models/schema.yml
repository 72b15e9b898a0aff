version: 2
models:
  - name: customers
    columns:
      - name: customer
        data_tests: [unique, not_null]
