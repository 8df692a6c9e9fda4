import { EncoderDecoder } from 'basefeed'
import { expect, test } from 'vitest'

class ReservesLineBreaks extends EncoderDecoder.Config {
  constructor(options) {
    super(options, { name: 'Lines', maxEncodeEmit: 1, maxDecodeEmit: 1, defaults: { isLenient: null } })
    this.reserve('\r\n')
  }
}

test('a format that reserves CR and LF cannot also use them for wrapping, or ignore them', () => {
  const config = new ReservesLineBreaks({})
  expect(new ReservesLineBreaks({ ...config }).lineSeparator).toBe('\n')
  expect(new ReservesLineBreaks({ lineBreakInterval: 9, lineSeparator: '|' }).lineBreakInterval).toBe(9)
  for (const options of [{ lineBreakInterval: 76 }, { lineSeparator: '\r\n' }, { ignore: '\n' }, { isLenient: true }]) {
    expect(() => new ReservesLineBreaks(options)).toThrow(/cannot have two meanings/)
  }
})
