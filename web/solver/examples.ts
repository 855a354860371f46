// Models to start from, in the LP format.

export const EXAMPLES: Readonly<Record<string, string>> = {
  workshop: `\\ What should a workshop make this week?
Maximize
  profit: 30 chairs + 50 tables + 35 shelves
Subject To
  wood:   2 chairs + 6 tables + 4 shelves <= 240
  labour: 3 chairs + 4 tables + 2 shelves <= 180
  paint:  chairs + tables + 2 shelves <= 100
Bounds
  tables <= 25
End
`,
  cargo: `\\ Which crates should the van carry?
Maximize
  value:
      81 a + 74 b + 73 c + 68 d + 87 e
    + 57 f + 58 g + 52 h + 63 i + 71 j
    + 52 k + 49 l + 63 m + 59 n + 69 o
Subject To
  weight:
      47 a + 54 b + 49 c + 44 d + 52 e
    + 51 f + 26 g + 32 h + 39 i + 39 j
    + 24 k + 21 l + 47 m + 22 n + 33 o <= 290
  volume:
      53 a + 42 b + 42 c + 35 d + 56 e
    + 21 f + 48 g + 23 h + 44 i + 48 j
    + 42 k + 36 l + 27 m + 53 n + 51 o <= 310
Binary
  a b c d e f g h i j k l m n o
End
`,
};
