/** A long job that yields every millisecond or so, where the delegate may stop for this frame. */
export type Work<Result = void> = Generator<void, Result, void>;
