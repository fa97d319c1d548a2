namespace CrProlog.Planning;

/// <summary>
/// Thresholds that follow <see cref="Tuning.WorkBeforeRefutation"/>, so lowering that to zero forces them too.
/// </summary>
internal static class DerivedThresholds
{
    extension(Tuning tuning)
    {
        /// <summary>The work of A* before it starts to look for symmetries of its task.</summary>
        public long WorkBeforeTaskSymmetries => tuning.WorkBeforeRefutation / 5;

        /// <summary>
        /// From then on, A* does this many units of work for each unit that goes into looking for them.
        /// </summary>
        public int TaskSymmetryHandicap => tuning.WorkBeforeRefutation == 0 ? 0 : 2;

        /// <summary>The ticks after which A* settles for the symmetries that it has found.</summary>
        public long TaskSymmetryTicks => Math.Max(100_000_000, tuning.WorkBeforeRefutation);

        /// <summary>
        /// The most edges that repeat an operator's needs for its conditional effects in the relaxed task.
        /// </summary>
        public int MostRepeatedNeeds => tuning.WorkBeforeRefutation == 0 ? 0 : 64;
    }
}
