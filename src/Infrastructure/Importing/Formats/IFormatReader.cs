using Wallflux.Domain;
using Wallflux.Infrastructure.Importing.Tables;
using Wallflux.Infrastructure.Importing.Text;

namespace Wallflux.Infrastructure.Importing.Formats;

/// <summary>Finds the table in one kind of file.</summary>
internal interface IFormatReader
{
    /// <summary>Judges by content alone, and quickly.</summary>
    bool Recognises(SourceFile file);

    Table Read(SourceFile file, List<Warning> warnings);
}
