select customer, spent from {{ ref('customers') }}
except
select customer, spent from {{ ref('customer_history') }} where dbt_valid_to is null
