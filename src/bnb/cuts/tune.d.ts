declare const T: Record<string, number | undefined>;
