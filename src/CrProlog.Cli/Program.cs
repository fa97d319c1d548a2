using System.Diagnostics;
using System.Runtime.InteropServices;
using CrProlog;
using CrProlog.Cli;
using CrProlog.Cli.Clingo;
using CrProlog.Cli.Hosting;

Limits limits = ProcessMemory.Prepare();
using CancellationTokenSource interrupt = new();
Stopwatch sinceFirstSignal = new();

// The first signal asks for an orderly stop that keeps what was found; a later one ends the process. One that comes at once does
// not count, since tools such as timeout signal both the process and its group.
void Interrupt(PosixSignalContext signal)
{
    signal.Cancel = sinceFirstSignal.ElapsedMilliseconds < 500;
    sinceFirstSignal.Start();
    interrupt.Cancel();
}

using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);

// On Windows this is Ctrl-Break, the only interrupt that one process can send to another.
using var onBreak = OperatingSystem.IsWindows() ? PosixSignalRegistration.Create(PosixSignal.SIGQUIT, Interrupt) : null;
ParentWatch.Start();

// A link named clingo shows in the first argument, and a copy in the path of the process.
bool isClingo = ClingoCommand.IsItsName(Environment.GetCommandLineArgs()[0]) || ClingoCommand.IsItsName(Environment.ProcessPath);
string[] arguments = isClingo ? [ClingoCommand.Name, .. args] : args;
return CommandLine.Run(arguments, Terminal.OfProcess() with { Limits = limits }, interrupt.Token);
