/** The meanings that colour carries. `styles/tokens.css` gives each its colours. */
export type Tone = 'neutral' | 'accent' | 'good' | 'warn' | 'bad';
