namespace LatticeGen.Reports;

/// <summary>The page's look on a desk, on a phone and on paper.</summary>
internal static class StyleSheet
{
    public const string Text = """
        html { color-scheme: only light; -webkit-text-size-adjust: 100%; }
        body { max-width: 62rem; margin: 0 auto; padding: 1rem 1rem 3rem; color: #1c1c1c; background: white;
          font: 1rem/1.45 Helvetica, Arial, sans-serif; overflow-wrap: anywhere; }
        h1 { margin: .5rem 0; font-size: 1.6rem; line-height: 1.2; }
        h2 { margin: 2rem 0 .7rem; padding-bottom: .2rem; border-bottom: 2px solid #0072b2; font-size: 1.2rem; break-after: avoid; }
        p { margin: .5rem 0; }
        a { color: #005a8e; }
        nav ul { display: flex; flex-wrap: wrap; gap: .2rem 1.2rem; padding: 0; list-style: none; font-size: .9rem; }
        .description { padding: .5rem .7rem; background: #f3f3f3; font: .85rem/1.4 Menlo, Consolas, monospace; }
        .warnings { padding: 0; list-style: none; }
        .warnings li { margin: .5rem 0; padding: .4rem .7rem; border-left: 4px solid #e07b1a; background: #fdf3e7; break-inside: avoid; }
        .where { display: block; color: #555; font-size: .9rem; }
        svg { display: block; width: 100%; max-width: 30rem; height: auto; break-inside: avoid; }
        .figures { display: grid; grid-template-columns: 1fr 1fr; gap: .5rem 1.5rem; align-items: start; break-inside: avoid; }
        .beside { display: flex; flex-wrap: wrap; gap: .5rem 1.5rem; align-items: flex-start; }
        .beside svg { max-width: 26rem; }
        .beside .table { flex: 1 1 34rem; margin-top: 0; }
        .table { margin: .7rem 0; overflow-x: auto; }
        table { min-width: 50%; border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums; }
        caption { padding: .3rem 0; font-weight: bold; text-align: left; break-after: avoid; }
        th, td { padding: .25rem 1.2rem .25rem 0; border-bottom: 1px solid #ddd; text-align: left; vertical-align: top; }
        th:last-child, td:last-child { padding-right: 0; }
        th { max-width: 13rem; font-weight: normal; overflow-wrap: break-word; }
        thead th { border-bottom-color: #777; color: #555; vertical-align: bottom; }
        tr { break-inside: avoid; }
        .number { overflow-wrap: normal; }
        .whole { white-space: nowrap; }
        .words { min-width: 7rem; }
        dl { font-size: .9rem; }
        dt { margin-top: .5rem; font-weight: bold; break-after: avoid; }
        dd { margin: 0; }
        @media screen and (max-width: 44rem) {
          .figures { grid-template-columns: 1fr; }
          table, caption, tbody { display: block; }
          thead { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); }
          tbody tr { display: grid; grid-template-columns: 2fr 3fr; gap: .1rem .7rem; padding: .4rem 0; border-top: 1px solid #ddd; }
          tbody th, td { padding: 0; border: 0; }
          tbody th, .words { grid-column: 1 / -1; }
          tbody th { max-width: none; font-weight: bold; overflow-wrap: anywhere; }
          td::before { content: attr(data-label); margin-right: .4em; color: #555; font-size: .75rem; }
          td:empty { display: none; }
          .number { overflow-wrap: anywhere; }
        }
        @media print {
          html { font-size: 10pt; }
          body { max-width: none; padding: 0; }
          nav { display: none; }
          .table { overflow: visible; }
          .beside svg { max-width: 23rem; }
          .beside .table { flex-basis: 27rem; }
        }
        """;
}
