import * as lib from 'basefeed'
import { expect, test } from 'vitest'
import { ascii, collect, hex, seededBytes, stringOf } from '../support/common.js'

/** Its `subarray` starts at 0 and runs to the end, since the constructor drops the offset and the length. */
class Bytes extends Uint8Array {
  constructor(source) {
    super(source)
  }
}

const { Base32, Base64 } = lib

test.each([64, 20_000, 100_000])('a subclass of %i bytes works as input, target and buffer', (length) => {
  const data = seededBytes(length)
  for (const codec of [Base64.Pem, Base32.Default]) {
    const text = codec.encode(data)
    const [textTarget, dataTarget] = [new Bytes(text.length), new Bytes(length)]
    lib.encodeInto(new Bytes(data), codec, textTarget)
    lib.decodeInto(new Bytes(ascii(text)), codec, dataTarget)
    const texts = [
      codec.encode(new Bytes(data)),
      stringOf(new Uint8Array(textTarget)),
      stringOf(collect(lib.encodeBuffered, new Bytes(data), codec, new Bytes(999))),
    ]
    const results = [
      codec.decode(new Bytes(ascii(text))),
      dataTarget,
      collect(lib.decodeBuffered, new Bytes(ascii(text)), codec, new Bytes(999)),
    ]
    expect(texts.map((each) => each === text)).toEqual([true, true, true])
    expect(results.map((each) => hex(each) === hex(data))).toEqual([true, true, true])
  }
})
