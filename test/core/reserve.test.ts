import { EncoderDecoder } from 'basefeed'
import { expect, test } from 'vitest'

class OwnsLineEnds extends EncoderDecoder.Config {
  constructor(options) {
    super(options, { name: 'Lines', maxEncodeEmit: 1, maxDecodeEmit: 1, defaults: { isLenient: null } })
    this.reserve('\r\n')
  }
}

test('a format may own its line ends, and then cannot be wrapped with them', () => {
  const plain = new OwnsLineEnds({})
  expect(new OwnsLineEnds({ ...plain }).lineSeparator).toBe('\n')
  expect(new OwnsLineEnds({ lineBreakInterval: 9, lineSeparator: '|' }).lineBreakInterval).toBe(9)
  for (const options of [{ lineBreakInterval: 76 }, { lineSeparator: '\r\n' }, { ignore: '\n' }, { isLenient: true }]) {
    expect(() => new OwnsLineEnds(options)).toThrow(/cannot have two meanings/)
  }
})
