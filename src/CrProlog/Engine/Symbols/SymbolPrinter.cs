using System.Globalization;
using System.Text;
using CrProlog.Collections;

namespace CrProlog.Symbols;

/// <summary>Writes symbols in the language's own syntax, as UTF-8.</summary>
internal static class SymbolPrinter
{
    /// <summary>The name of a joint action. It is written between the parts, and no program can spell it.</summary>
    public const string JointName = "&";

    public static string Show(this SymbolTable symbols, Symbol symbol)
    {
        Vec<byte> text = new();
        symbols.Print(symbol, text);
        return Encoding.UTF8.GetString(text.Span);
    }

    /// <summary>The symbol's text, cut to a length that suits a message.</summary>
    public static string Brief(this SymbolTable symbols, Symbol symbol)
    {
        Span<byte> text = stackalloc byte[80];
        return symbols.TryPrint(symbol, text, out int length)
            ? Encoding.UTF8.GetString(text[..length])
            : Encoding.UTF8.GetString(text[..length]) + "...";
    }

    /// <exception cref="LimitReachedException">The text is longer than half the memory, or than a string can be.</exception>
    public static void Print(this SymbolTable symbols, Symbol symbol, Vec<byte> text)
    {
        const int WorthMeasuring = 1 << 16, LongestText = 1 << 30;
        long longest = Math.Min(symbols.MaxMemory / 2, LongestText);
        int start = text.Count, length;
        for (int room = 256; !symbols.TryPrint(symbol, text.Extend(room), out length); room *= 4)
        {
            text.Truncate(start);
            if (room >= longest || (room == WorthMeasuring && ShortestLength(symbols, symbol) > longest))
                throw LimitReachedException.LongText(longest);
        }
        text.Truncate(start + length);
    }

    /// <summary>False if the text does not fit; what did fit is then its beginning.</summary>
    public static bool TryPrint(this SymbolTable symbols, Symbol symbol, Span<byte> destination, out int length)
    {
        Writer writer = new(symbols, destination);
        if (symbols.FunctorOf(symbol) is var functor and >= 0 && symbols.Name(functor) is JointName) writer.WriteJoint(symbol);
        else writer.Write(symbol);
        length = writer.Length;
        return !writer.IsFull;
    }

    public static void Append(this Vec<byte> text, string value)
    {
        int start = text.Count;
        int written = Encoding.UTF8.GetBytes(value, text.Extend(3 * value.Length));
        text.Truncate(start + written);
    }

    public static void Append(this Vec<byte> text, long number)
    {
        int start = text.Count;
        number.TryFormat(text.Extend(20), out int written, default, CultureInfo.InvariantCulture);
        text.Truncate(start + written);
    }

    /// <summary>A lower bound on the length of the text, in the time that the distinct parts take.</summary>
    private static double ShortestLength(SymbolTable symbols, Symbol symbol)
    {
        Dictionary<Symbol, double> lengths = [];
        Stack<Symbol> open = new([symbol]);
        while (open.TryPeek(out Symbol term))
        {
            int waiting = open.Count;
            double length = 1;
            foreach (Symbol argument in symbols.Arguments(term))
            {
                if (lengths.TryGetValue(argument, out double known)) length += known + 1;
                else open.Push(argument);
            }
            if (open.Count == waiting) lengths[open.Pop()] = length;
        }
        return lengths[symbol];
    }

    private ref struct Writer(SymbolTable symbols, Span<byte> destination)
    {
        private const int RecursiveDepth = 32, LongText = 4096, WorthCopying = 64;
        private readonly Span<byte> destination = destination;
        private Vec<(Symbol Function, int Start, int Next)>? open;

        // A term that shares its parts can be exponentially longer than they are. Copying them keeps the time near that of the bytes.
        private Dictionary<Symbol, Range>? written;

        public int Length { get; private set; }

        public bool IsFull { get; private set; }

        public void Write(Symbol symbol)
        {
            if (symbols.Depth(symbol) > RecursiveDepth || Length > LongText)
            {
                WriteDeep(symbol);
                return;
            }
            ReadOnlySpan<Symbol> arguments = Open(symbol);
            for (int i = 0; i < arguments.Length && !IsFull; i++)
            {
                if (i > 0) Put(',');
                Write(arguments[i]);
            }
            if (arguments.Length > 0) Close(symbol);
        }

        public void WriteJoint(Symbol joint)
        {
            ReadOnlySpan<Symbol> parts = symbols.Arguments(joint);
            for (int i = 0; i < parts.Length; i++)
            {
                if (i > 0) Put(" & "u8);
                Write(parts[i]);
            }
        }

        private void WriteDeep(Symbol symbol)
        {
            open ??= new();
            Enter(symbol);
            while (open.Count > 0 && !IsFull)
            {
                (Symbol function, int start, int next) = open.Last;
                ReadOnlySpan<Symbol> arguments = symbols.Arguments(function);
                if (next < arguments.Length)
                {
                    if (next > 0) Put(',');
                    open.Last.Next++;
                    Enter(arguments[next]);
                    continue;
                }
                Close(open.Pop().Function);
                if (Length > LongText && Length - start >= WorthCopying) (written ??= [])[function] = start..Length;
            }
        }

        private void Enter(Symbol symbol)
        {
            int start = Length;
            if (written is not null && written.TryGetValue(symbol, out Range earlier)) Put(destination[earlier]);
            else if (!Open(symbol).IsEmpty) open!.Add((symbol, start, 0));
        }

        /// <summary>Writes all that comes before the arguments, and returns them.</summary>
        private ReadOnlySpan<Symbol> Open(Symbol symbol)
        {
            int functor = symbols.FunctorOf(symbol);
            if (functor < 0)
            {
                if (symbols.TryNumber(symbol, out long number)) Put(number);
                else if (symbol == Symbol.Infimum || symbol == Symbol.Supremum) Put(symbol == Symbol.Infimum ? "#inf" : "#sup");
                else if (symbol == Symbol.Undefined) Put("(undefined)");
                else Put(StringEscapes.Quote(symbols.StringValue(symbol)));
                return [];
            }
            if ((functor & 1) != 0) Put('-');
            string name = symbols.Name(functor);
            ReadOnlySpan<Symbol> arguments = Symbol.In(symbols.Row(symbol)[1..]);
            Put(name);
            if (arguments.Length > 0) Put('(');
            else if (name.Length == 0) Put("()");
            return arguments;
        }

        private void Close(Symbol function)
        {
            ReadOnlySpan<int> row = symbols.Row(function);
            if (row.Length == 2 && symbols.Name(row[0]).Length == 0) Put(',');
            Put(')');
        }

        private void Put(char ascii)
        {
            if (!(IsFull |= Length == destination.Length)) destination[Length++] = (byte)ascii;
        }

        private void Put(ReadOnlySpan<byte> text)
        {
            IsFull = IsFull || !text.TryCopyTo(destination[Length..]);
            if (!IsFull) Length += text.Length;
        }

        private void Put(long number)
        {
            if (IsFull) return;
            IsFull = !number.TryFormat(destination[Length..], out int written, default, CultureInfo.InvariantCulture);
            Length += written;
        }

        private void Put(string text)
        {
            if (IsFull) return;
            IsFull = System.Text.Unicode.Utf8.FromUtf16(text, destination[Length..], out _,
                out int written) != System.Buffers.OperationStatus.Done;
            Length += written;
        }
    }
}
