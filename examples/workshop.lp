\ A workshop chooses how many chairs, tables and shelves to make in a week.
Maximize
 profit: 30 chairs + 50 tables + 22 shelves
Subject To
 wood: 3 chairs + 4 tables + 2.5 shelves <= 71
 hours: 2 chairs + 5 tables + shelves <= 62
Bounds
 shelves <= 8
General
 chairs tables shelves
End
