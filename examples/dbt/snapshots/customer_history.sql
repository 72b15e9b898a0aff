{% snapshot customer_history %}
{{ config(target_schema='shop', unique_key='customer', strategy='check', check_cols=['spent']) }}

select * from {{ ref('customers') }}
{% endsnapshot %}
