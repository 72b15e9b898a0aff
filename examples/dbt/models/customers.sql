{{ config(materialized='incremental', incremental_strategy='merge', unique_key='customer') }}

select customer, sum(amount) as spent, max(ordered_on) as last_order
from {{ ref('known_orders') }}
group by customer
{% if is_incremental() %}
having max(ordered_on) > (select max(last_order) from {{ this }})
{% endif %}
