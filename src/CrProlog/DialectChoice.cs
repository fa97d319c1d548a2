using CrProlog.Collections;
using CrProlog.Lowering;
using CrProlog.Syntax;

namespace CrProlog;

/// <summary>
/// Reads a builder's texts in the dialect that fits them. Whatever clingo 5 accepts is read once, as clingo 5's. Only what it would
/// reject is tried as gringo 3's or lparse's.
/// </summary>
internal sealed class DialectChoice(ProgramBuilder builder, List<SourceText> texts, Budget budget)
{
    public ProgramReader Read()
    {
        ProgramReader reader = NewReader(_ => builder.Dialect);
        try
        {
            builder.Fill(reader.Tree, budget, texts, reader.Read);
        }
        catch (ProgramException)
        {
            // Reading stops after many errors, which is what an old file gives.
            if (Recognise(reader) is not { } faulty) throw;
            return ReadAsOld(faulty);
        }
        if (Recognise(reader) is { } old) return ReadAsOld(old);
        if (MayChoose(reader)) WarnOfMixture(reader);
        return reader;
    }

    /// <summary>Some rules parse in both dialects, and are safe in only one.</summary>
    public LogicProgram Build()
    {
        ProgramReader first = Read();
        try
        {
            return new LogicProgram(first, budget);
        }
        catch (ProgramException bad) when (MayChoose(first) && IsOnlyUnsafe(bad))
        {
            if (TryOtherDialect(first) is not { } program) throw;
            return program;
        }
    }

    private static bool IsOnlyUnsafe(ProgramException bad) =>
        bad.Diagnostics.All(found => !found.IsError || found.Code == Safety.UnsafeCode);

    // #show without #hide does nothing in gringo 3, so it speaks for clingo 5.
    private static bool ShowsAsToday(SyntaxTree tree) => tree is { Shown: not null, FirstHide: null };

    private static Place? OldDirective(SyntaxTree tree) => tree.FirstHide ?? tree.Domains.FirstOrDefault()?.Place;

    private static void WarnOfMixture(ProgramReader reader)
    {
        if (reader.Diagnostics.HasErrors || OldDirective(reader.Tree) is not { } directive) return;
        reader.Diagnostics.Warning(directive, "this directive is gringo 3's, but other forms here are clingo 5's, " +
            "so pools and conditions are read as clingo 5's; to choose, give the dialect (--dialect)", "mixed-dialects");
    }

    private bool MayChoose(ProgramReader reader) =>
        builder.Dialect == Dialect.Automatic && reader is { Sorts: null, Aspif: null, HasXml: false };

    private OldReading? Recognise(ProgramReader reader)
    {
        Place? directive = ShowsAsToday(reader.Tree) ? null : OldDirective(reader.Tree);
        if (!MayChoose(reader) || (directive is null && !reader.Diagnostics.HasErrors)) return null;
        return texts.Exists(Grounding.AspifReader.Recognises) ? null : OldReading.Recognise(AllTexts(reader), directive, budget);
    }

    private LogicProgram? TryOtherDialect(ProgramReader first)
    {
        try
        {
            if (first.Tree.HasOldDialect)
            {
                ProgramReader today = Read(_ => Dialect.Clingo5);
                WarnOfMixture(today);
                return new LogicProgram(today, budget);
            }
            if (ShowsAsToday(first.Tree)) return null;
            return new LogicProgram(ReadAsOld(OldReading.Presume(AllTexts(first), first.Diagnostics.ErrorPlaces[0], budget)), budget);
        }
        catch (ProgramException)
        {
            return null;
        }
    }

    private SourceText[] AllTexts(ProgramReader reader) => [.. texts.Union(reader.Tree.Sources)];

    private ProgramReader ReadAsOld(OldReading old)
    {
        ProgramReader reader = NewReader(old.DialectOf);
        reader.Diagnostics.Note(old.Evidence, old.Note, "old-dialect");
        builder.Fill(reader.Tree, budget, texts, reader.Read);
        return reader;
    }

    private ProgramReader Read(Func<SourceText, Dialect> dialectOf)
    {
        ProgramReader reader = NewReader(dialectOf);
        builder.Fill(reader.Tree, budget, texts, reader.Read);
        return reader;
    }

    private ProgramReader NewReader(Func<SourceText, Dialect> dialectOf) =>
        new(budget, builder.AllowIncludes, dialectOf, followsSparc: builder.Dialect == Dialect.Sparc)
        {
            Tree = { IsStrictClingo = builder.Dialect == Dialect.StrictClingo },
        };
}
