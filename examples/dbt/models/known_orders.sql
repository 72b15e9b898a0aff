-- The variable stands in for the passing of time.
select * from {{ ref('orders') }} where ordered_on <= '{{ var("today", "2024-01-02") }}'
