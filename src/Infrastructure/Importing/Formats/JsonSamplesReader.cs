using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Wallflux.Domain;
using Wallflux.Infrastructure.Importing.Tables;
using Wallflux.Infrastructure.Importing.Text;

namespace Wallflux.Infrastructure.Importing.Formats;

/// <summary>Reads JSON samples: an array of row objects or an object of column arrays, bare or under "samples".</summary>
internal sealed partial class JsonSamplesReader : IFormatReader
{
    private const int SampleRows = 50;

    public bool Recognises(SourceFile file) => JsonStart().IsMatch(file.Head);

    public Table Read(SourceFile file, List<Warning> warnings)
    {
        var document = Parse(file);
        try
        {
            var samples = FindSamples(document.RootElement);
            var names = ColumnNames(samples);
            var sample = new List<string[]>();
            using (var first = new JsonRows(samples, names, null))
            {
                while (sample.Count < SampleRows && first.Read())
                    sample.Add(first.ToArray());
            }

            var time = TimeColumns.Find(sample, column => TimeColumns.IsTimeHeading(names[column]))
                ?? throw new ImportException("noTimeColumn", "The samples have no times. Give each a \"time\" such as \"2025-01-31T14:30:00Z\".");
            return new("json", [.. names.Select(name => new Heading(name))], time, new JsonRows(samples, names, document));
        }
        catch
        {
            document.Dispose();
            throw;
        }
    }

    private static JsonDocument Parse(SourceFile file)
    {
        var utf8 = file.Encoding.CodePage == Encoding.UTF8.CodePage ? file.Bytes : Encoding.Convert(file.Encoding, Encoding.UTF8, file.Bytes);
        ImportLimits.CheckSize(rows: 0, cells: utf8.AsSpan().Count((byte)','));
        var mark = utf8.AsSpan().StartsWith(Encoding.UTF8.Preamble) ? Encoding.UTF8.Preamble.Length : 0;
        try
        {
            return JsonDocument.Parse(utf8.AsMemory(mark), new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
        }
        catch (JsonException fault)
        {
            throw new Place("line", (int)(fault.LineNumber ?? 0) + 1).Error(
                "invalidJson", $"the JSON is not valid at byte {fault.BytePositionInLine + 1}. Correct it there; a missing reading is written null.");
        }
    }

    private static JsonElement FindSamples(JsonElement root)
    {
        var samples = root.ValueKind == JsonValueKind.Array
            ? root
            : root.EnumerateObject().LastOrDefault(member => Decode(() => member.Name).Equals("samples", StringComparison.OrdinalIgnoreCase)).Value;
        var isEmpty = samples.ValueKind switch
        {
            JsonValueKind.Array => samples.GetArrayLength() == 0,
            JsonValueKind.Object => samples.GetPropertyCount() == 0,
            _ => true,
        };
        return isEmpty
            ? throw new ImportException("noSamples", "The JSON has no \"samples\". Send an array of rows such as {\"time\": \"2025-01-31T14:30:00Z\", \"T_si\": 18.2}, or an object of column arrays.")
            : samples;
    }

    private static List<string> ColumnNames(JsonElement samples)
    {
        var names = new List<string>();
        if (samples.ValueKind == JsonValueKind.Object)
        {
            ImportLimits.CheckColumns(samples.GetPropertyCount());
            var length = samples.EnumerateObject().First().Value is { ValueKind: JsonValueKind.Array } first ? first.GetArrayLength() : 0;
            foreach (var column in samples.EnumerateObject())
            {
                names.Add(Decode(() => column.Name));
                if (column.Value.ValueKind != JsonValueKind.Array || column.Value.GetArrayLength() != length)
                    throw new ImportException("invalidSamples", $"The member {Place.Quote(names[^1])} of \"samples\" must be an array as long as the others. Write null for a missing reading.");
            }

            return names;
        }

        foreach (var (index, row) in samples.EnumerateArray().Index())
        {
            if (row.ValueKind != JsonValueKind.Object)
                throw new Place("sample", index + 1).Error("invalidSamples", "a sample must be an object with a time and its readings.");
            var column = -1;
            foreach (var member in row.EnumerateObject())
            {
                if ((column = IndexOf(names, member, column + 1)) < 0)
                    names.Add(NameOf(member));
                ImportLimits.CheckColumns(names.Count);
            }
        }

        return names;
    }

    // Rows nearly always list their members in one order, which spares a string for each.
    private static int IndexOf(List<string> names, JsonProperty member, int expected) =>
        expected < names.Count && Ascii.Equals(JsonMarshal.GetRawUtf8PropertyName(member), names[expected]) ? expected : names.IndexOf(NameOf(member));

    private static string NameOf(JsonProperty member) => Decode(() => member.Name);

    private static string Decode(Func<string?> read)
    {
        try
        {
            return read() ?? "";
        }
        catch (InvalidOperationException)
        {
            throw new ImportException("invalidJson", "The JSON holds a string that is not valid Unicode. Save it as UTF-8.");
        }
    }

    [GeneratedRegex("""^\s*(\{\s*("|\}|/|$)|\[\s*[\[{\]])""")]
    private static partial Regex JsonStart();

    private sealed class JsonRows(JsonElement samples, List<string> names, JsonDocument? owned) : RowCursor
    {
        private readonly bool byColumn = samples.ValueKind == JsonValueKind.Object;
        private readonly ArrayBufferWriter<char> text = new();
        private readonly Range[] cells = new Range[names.Count];

        private readonly JsonElement.ArrayEnumerator[] arrays = samples.ValueKind == JsonValueKind.Object
            ? [.. samples.EnumerateObject().Select(column => column.Value.EnumerateArray())]
            : [samples.EnumerateArray()];

        public override string PositionName => "sample";

        public override int CellCount => names.Count;

        public override bool Read()
        {
            text.ResetWrittenCount();
            Array.Clear(cells);
            Position++;
            for (var array = 0; array < arrays.Length; array++)
            {
                if (!arrays[array].MoveNext())
                    return false;
                if (byColumn)
                    Store(array, arrays[array].Current);
            }

            if (!byColumn)
            {
                var column = -1;
                foreach (var member in arrays[0].Current.EnumerateObject())
                    Store(column = IndexOf(names, member, column + 1), member.Value);
            }

            return true;
        }

        public override void Dispose() => owned?.Dispose();

        protected override ReadOnlySpan<char> Cell(int column) => text.WrittenSpan[cells[column]];

        private static string Unescape(JsonElement value) => Decode(value.GetString);

        private void Store(int column, JsonElement value)
        {
            var start = text.WrittenCount;
            var raw = JsonMarshal.GetRawUtf8Value(value);
            if (value.ValueKind == JsonValueKind.String && raw.Contains((byte)'\\'))
                text.Write(Unescape(value));
            else if (value.ValueKind != JsonValueKind.Null)
                Encoding.UTF8.GetChars(value.ValueKind == JsonValueKind.String ? raw[1..^1] : raw, text);
            cells[column] = start..text.WrittenCount;
        }
    }
}
