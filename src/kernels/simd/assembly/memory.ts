// The memory is two fixed pages. Each block has slack behind it, because a vector may run past the end.

/** The digit of each character code, as the scheme has it: -1 for unknown, -2 for skipped. */
export const VALUES: i32 = 0
/** The character code of each digit. */
export const ALPHABET: i32 = 256
export const SEPARATOR: i32 = 384
/** The state of a basE91 feed. */
export const QUEUE: i32 = 400
/** Eight vectors each, worked out from the scheme. */
export const TEXT_TABLES: i32 = 512
export const BIT_TABLES: i32 = 640

export const BLOCK: i32 = 16384
export const OUTPUT_SIZE: i32 = 2 * BLOCK
export const SLACK: i32 = 32

export const INPUT: i32 = 1024
export const DIGITS: i32 = INPUT + BLOCK + 2 * SLACK
export const OUTPUT: i32 = DIGITS + BLOCK + 2 * SLACK
