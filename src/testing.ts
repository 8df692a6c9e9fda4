export { type VerifyOptions, verifyCodec } from './testing/verify-codec.js'
