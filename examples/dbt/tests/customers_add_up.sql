select * from (select sum(spent) as total from {{ ref('customers') }})
where total != (select sum(amount) from {{ ref('daily_sales') }})
