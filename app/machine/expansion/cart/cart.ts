/** What an erased flash or EPROM cell reads. */
export const ERASED = 0xff;
