namespace CrProlog.Collections;

/// <summary>A child budget has used up its ticks. Whoever made that child catches this, so users never see it.</summary>
internal sealed class OutOfWorkException(Budget budget) : Exception
{
    public Budget Budget => budget;
}
