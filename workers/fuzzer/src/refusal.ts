/** A slice cannot be run, and trying again would not help. The message is shown to the suite's owner. */
export class SliceRefusal extends Error {}
