using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using Wallflux.Domain;
using Wallflux.Infrastructure.Importing.Tables;

namespace Wallflux.Infrastructure.Importing.Unpacking;

/// <summary>Turns a workbook's sheet of readings into delimited text, so that an export saved from a spreadsheet reaches its own reader.</summary>
internal static class Workbook
{
    // ExcelDataReader asks for legacy code pages by number.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static UploadedFile ToText(UploadedFile file, UnpackingBudget budget, List<Warning> warnings, CancellationToken cancellation)
    {
        var sheets = ReadSheets(file, budget, cancellation).FindAll(sheet => !sheet.IsEmpty);
        var taken = sheets.MaxBy(sheet => (sheet.IsVisible && sheet.Score > SheetText.ScoreOfNotes, sheet.Score));
        taken?.RejectDamage();
        if (taken is not { Score: > 0 })
            throw new ImportException("noReadings", $"No sheet of {Place.Quote(file.Name)} holds rows of readings. Send a table with a date and time in each row.");
        if (sheets.Count > 1)
        {
            var left = sheets.Where(sheet => sheet != taken).Take(20).Select(sheet => $"{Place.Quote(sheet.Name)} ({sheet.FilledRows:N0} rows)");
            warnings.Add(new("sheetChosen", $"Sheet {Place.Quote(taken.Name)} ({taken.FilledRows:N0} rows) of {Place.Quote(file.Name)} was read. "
                + $"Left out: {string.Join(", ", left)}. To read another, save it as a file of its own."));
        }

        return file with { Content = taken.ToArray() };
    }

    private static List<SheetText> ReadSheets(UploadedFile file, UnpackingBudget budget, CancellationToken cancellation)
    {
        try
        {
            using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(file.Content));
            UnpackingBudget.CheckMembers(reader.ResultsCount);
            var sheets = new List<SheetText>();
            for (var more = reader.ResultsCount > 0; more; more = reader.NextResult())
                sheets.Add(SheetText.Read(reader, budget, cancellation));
            return sheets;
        }
        catch (InvalidPasswordException)
        {
            throw ForeignFiles.Locked(file);
        }
        catch (Exception fault) when (fault is not (ImportException or OperationCanceledException))
        {
            // The library reports damage through whichever exception its parsing meets.
            throw file.Content.AsSpan().IndexOf(Encoding.Unicode.GetBytes("WordDocument")) >= 0
                ? ForeignFiles.Unsupported(file, "a Word document", "Save the readings as .xlsx or CSV.")
                : new ImportException("damagedWorkbook", $"{Place.Quote(file.Name)} is damaged, or is no Excel workbook. Save it again as .xlsx or CSV.");
        }
    }
}
