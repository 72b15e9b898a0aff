{{ config(materialized='table') }}

select ordered_on, sum(amount) as amount from {{ ref('known_orders') }} group by ordered_on
