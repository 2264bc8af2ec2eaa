using System.Globalization;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Lifebound.Api.Tests.Support;

namespace Lifebound.Api.Tests.Samples;

public sealed class ImportTextTests(TestService service) : IClassFixture<TestService>
{
    private HttpClient Client => service.Client;

    [Theory]
    [InlineData("time,status\n12.5,1\n1300,1\n40,0\n")]
    [InlineData("TIME,STATUS\r\n12.5,F\r\n1300,f\r\n40,S")]
    [InlineData("time,status\r12.5,F\r1300,F\r40,C\r")]
    [InlineData("Zeit;Status\n12,5;1\n1.300,0;1\n40;0\n")]
    [InlineData("time;status\n12,5;failed\n1\u202F300;Failed\n40;suspended\n")]
    [InlineData("time\tevent\n12.5\ttrue\n1,300.0\tTRUE\n40\tfalse\n")]
    [InlineData("time|failed\n12.5|yes\n1'300|yes\n40|no\n")]
    [InlineData("time,failed\n12.5,T\n1300,T\n40,F\n")]
    [InlineData("time,censored\n12.5,0\n1300,0\n40,1\n")]
    [InlineData("time,isCensored\n12.5,False\n1300,False\n40,True\n")]
    [InlineData("time,not censored\n12.5,1\n1300,1\n40,0\n")]
    [InlineData("time,censored\n12.5,F\n1300,F\n40,S\n")]
    [InlineData("time,censor\n12.5,F\n1300,F\n40,C\n")]
    [InlineData("time,status\n12.5,1.0\n1.3e3,1.0\n40,0.0\n")]
    [InlineData("time,status\n\"12,5\",F\n\"1300\",\"F\"\n40,S\n")]
    [InlineData("time,status\n12.5,F\n\"1,300\",F\n40,S\n")]
    [InlineData(" time , status \n 12.5 , F \n 1300 , F \n 40\u00A0, S \n")]
    [InlineData("sep=;\ntime;status\n12.5;F\n1300;F\n40;S\n")]
    [InlineData(
        "Life test of 3 pumps, 2024\nTemperature,85\n\nSerial,Time to failure (h),State F or S,Notes\n"
            + "A1,12.5,F,5\" bolt\n,,,\nA2,1300,F,\"two,\nlines\"\nA3,40,S,\n")]
    [InlineData("Life test;;\n;;\n;Hours [h];Result\n;12,5;Fail\n;1300;Fail\n;40;Pass\n")]
    [InlineData("time,status\nh,\n12.5,F\n1300,F\ntime,status\n# checked\n40,S\nTotal,3\n")]
    [InlineData("\"\",\"x\",\"status\"\n\"1\",12.5,1\n\"2\",1300,1\n\"3\",40,0\n")]
    [InlineData("\"time\" \"status\"\n\"1\" 12.5 1\n\"2\" 1300 1\n\"3\" 40 0\n")]
    [InlineData("| time | status |\n|---|---|\n| 12.5 | F |\n| 1300 | F |\n| 40 | S |\n")]
    [InlineData("Time (h) Status\n12.5 F\n1300 F\n40 S\n")]
    [InlineData("failure time   status\n  12,5   F\n  1300   F\n    40   S\n")]
    [InlineData("Time,Hours,Status\n08:15,12.5,F\n09:30,1300,F\n10:00,40,S\n")]
    [InlineData("time,status,suspension_id\n12.5 h,F,1\n1300 hours,F,2\n40h,S,3\n")]
    [InlineData("12.5,1\n1300,1\n40,0\n")]
    [InlineData("Pump test\n12.5,1\n1300,1\n40,0\n")]
    [InlineData("```csv\ntime,status\n-,-\n12.5,1\n1300,1\n40,0\n```")]
    [InlineData("F 12.5\nF 1300\nS 40\n")]
    [InlineData("12.5\n1300\n40+\n")]
    [InlineData("12,5\n1300\n>40\n")]
    [InlineData("Time, h\n12,5\n1300,0\n40,0+\n")]
    [InlineData("time\n12,5\n1 300,0\n40 +\n")]
    [InlineData("Test 2024\ntime\n12,5\n1300\n40+\n")]
    [InlineData("Test 1\n12.5\n1300\n40+\n")]
    [InlineData("Failure times\nPump 7, line B\n\ntime,status\n12.5,F\n1300,F\n40,S\n")]
    [InlineData("12.5, 1300, 40+")]
    [InlineData("12.5,1300,40+")]
    [InlineData("12,5 1300 40+")]
    [InlineData("12,5; 1300; 40+")]
    [InlineData("Failure times\n12.5 1300 40+")]
    [InlineData("from,to\n12.5,12.5\n1300,1300\n40,\n")]
    public async Task Every_spelling_gives_the_same_sample(string file) =>
        Assert.Equal("12.5 1300 40+", (await Client.ImportAsync(file)).Sample());

    [Theory]
    [InlineData("135 340 277", "135 340 277")]
    [InlineData("135,340,277", "135 340 277")]
    [InlineData("times\n135,340,277", "135 340 277")]
    [InlineData("[1, 2, 3]", "1 2 3")]
    [InlineData("135 340 277\n874 460", "135 340 277 874 460")]
    [InlineData("135,340,277\n874,460", "135 340 277 874 460")]
    [InlineData("5, 6, 7,\n8, 9", "5 6 7 8 9")]
    [InlineData("17,88\n33,00\n41,52", "17.88 33 41.52")]
    [InlineData("0,26\n0,27", "0.26 0.27")]
    [InlineData("−1.5\n2\n", "-1.5 2")]
    [InlineData("failures\n5\n6\n", "5 6")]
    [InlineData("1\n2\n3\n", "1 2 3")]
    [InlineData("id,diameter\n1,5.5\n2,6\n", "5.5 6")]
    [InlineData("n,time\n1,5\n2,6\n3,7\n", "5 6 7")]
    [InlineData("time,status,qty\n5,F,2\n6,F,0\n9,S,\"2,000\"\n", "5 5 9+x2000")]
    [InlineData("from,to,count\n,10,2\n10,20,3\n20,Inf,4\n", "20+x4 ..10x2 10..20x3")]
    [InlineData("start (h) end (h)\n100 200\n200 300\n", "100..200 200..300")]
    [InlineData("time,from,to\n5,,\n,10,20\n", "5 10..20")]
    [InlineData(
        "Number in State,Last Inspected,State F or S,State End Time\n2,0,F,10\n1,15,F,15\n3,20,S,20\n",
        "15 20+x3 0..10x2")]
    [InlineData("group,time\nB,1\nA,2\nb,3+\n", "1 3+ | 2")]
    public async Task Lists_counts_intervals_and_groups_are_read(string file, string sample) =>
        Assert.Equal(sample, (await Client.ImportAsync(file)).Sample());

    [Theory]
    [InlineData("time,status\n5,2\n6,1\n", "Row 2, column 2", "failure=2", "5 6+")]
    [InlineData("time,cens\n5,1\n6,0\n", "Row 2, column 2", "failure=0", "6 5+")]
    [InlineData("time,status\n5,x\n6,\n", "Row 2, column 2", "failure=x", "5 6+")]
    [InlineData("time,flag\n5,1\n6,0\n", "Row 2, column 2", "status=2", "5 6+")]
    [InlineData("time,status,censored\n5,1,0\n6,0,1\n", "columns 2", "status=censored", "5 6+")]
    [InlineData("hours,cycles\n5,100\n6,200\n", "columns 1", "time=CYCLES", "100 200")]
    [InlineData("5,6,7\n8,9,10\n", "columns 1", "time=all", "5 6 7 8 9 10")]
    [InlineData("12,5\n13,2\n", "Row 1, column 1", "separator=none", "12.5 13.2")]
    [InlineData("time;status\n950;F\n1.200;F\n", "Row 3, column 1", "decimal=comma", "950 1200")]
    [InlineData("time\n950\n1,200\n", "Row 3, column 1", "decimal=point", "950 1200")]
    [InlineData("time,status\n5,F\nabc,F\n", "Row 3, column 1", "skip=3", "5")]
    [InlineData("time,status\n5,F\n,F\n", "Row 3, column 1", "skip=3", "5")]
    [InlineData("1O.5\n12\n", "Row 1, column 1", "skip=1", "12")]
    [InlineData("time\ninf\n12\n", "Row 2, column 1", "skip=2", "12")]
    [InlineData("time\n#DIV/0!\n12\n", "Row 2, column 1", "skip=2", "12")]
    [InlineData("Pump test\n12,1\n13,0\n", "Row 2, column 1", "separator=comma", "12 13+")]
    [InlineData("time\nabout 10\n12\n13\n", "Row 2, column 1", "skip=2", "12 13")]
    [InlineData("NA\n12\n", "Row 1, column 1", "skip=1", "12")]
    [InlineData("12\nhours\n13\n14\n", "Row 2, column 1", "skip=2", "12 13 14")]
    [InlineData("time,status\n12,F\n12,5,F\n", "Row 3, column", "skip=3", "12")]
    [InlineData("time,count\n5,1.5\n", "Row 2, column 2", "count=none", "5")]
    [InlineData("time,group\n5,A\n6,\n", "Row 3, column 2", "group=none", "5 6")]
    [InlineData("start,stop,event\n2,5,1\n3,6,0\n", "Column 1", "time=stop", "5 6+")]
    public async Task A_refusal_names_the_place_and_the_option_that_settles_it(
        string file,
        string place,
        string option,
        string sample)
    {
        var faults = (await Client.ImportAsync(file)).Faults(HttpStatusCode.UnprocessableEntity);

        Assert.Contains(
            faults,
            fault => fault.Detail.Contains(place) && fault.Detail.Contains(option[..(option.IndexOf('=') + 1)]));
        Assert.Equal(sample, (await Client.ImportAsync(file, option)).Sample());
    }

    [Theory]
    [InlineData("", "", "empty")]
    [InlineData("time,status\n", "", "no rows of data")]
    [InlineData("time\n2024-01-05\n2024-02-01\n", "", "not dates")]
    [InlineData("time\n5 h\n6 days\n", "", "another unit")]
    [InlineData("time\n5\n1e999\n", "", "not a number")]
    [InlineData("time,status\n5+,F\n", "", "marks a suspension")]
    [InlineData("from,to\n9,5\n", "", "before its start")]
    [InlineData("time,count\n5,2000000000\n", "", "Lifebound__Limits__Observations")]
    [InlineData("{\"failures\": [1]}", "", "JSON")]
    [InlineData("\u0001\u0002\u0003", "", "neither text")]
    [InlineData("hours,status\n5,F\n", "time=huors", "Did you mean \"hours\"")]
    [InlineData("time,status\n5,F\n6,S\n", "failure=1", "No row")]
    public async Task What_cannot_be_read_is_refused_with_its_cause(string file, string query, string cause) =>
        Assert.Contains(
            cause,
            (await Client.ImportAsync(file, query)).Faults(HttpStatusCode.UnprocessableEntity)[0].Detail);

    [Fact]
    public async Task A_row_of_many_megabytes_is_refused()
    {
        var row = string.Concat(Enumerable.Repeat("1,", 4_500_000));

        Assert.Contains(
            "line of its own",
            (await Client.ImportAsync($"{row}\n{row}")).Faults(HttpStatusCode.UnprocessableEntity)[0].Detail);
    }

    [Fact]
    public async Task A_misspelt_option_is_refused() =>
        Assert.Contains(
            "Did you mean \"status\"",
            (await Client.ImportAsync("1\n2", "staus=2")).Faults(HttpStatusCode.BadRequest)[0].Detail);

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public async Task The_encoding_is_found_and_reported(string name, bool withMark)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);

        var reply = await Client.ImportAsync([
            .. withMark ? encoding.GetPreamble() : [],
            .. encoding.GetBytes("Durée;Censuré\n1,5;0\n2;1\n"),
        ]);

        Assert.Equal("1.5 2+", reply.Sample());
        Assert.Equal(name, (string?)reply.Json["read"]!["encoding"], ignoreCase: true);
        Assert.Equal("Durée", (string?)reply.Json["read"]!["columns"]!["time"]);
    }

    [Fact]
    public async Task The_answer_says_how_the_file_was_read_and_names_each_row_left_out()
    {
        var reply = await Client.ImportAsync(
            "Pump test\n\nSerial;Hours;Status;Count\nA;1,5;F;1\nB;2;F;0\nC;3;S;2\nMean;2,2\n");

        var expected = JsonNode.Parse(
            """
            {"encoding": "utf-8", "separator": "semicolon", "sheet": null, "decimal": "comma",
             "columns": {"time": "Hours", "status": "Status", "count": "Count"},
             "rows": {"header": 3, "first": 4, "last": 6, "used": 2, "skipped": 3},
             "ignoredColumns": ["Serial"], "statuses": {"F": "failure", "S": "suspension"}}
            """
        )!;
        Assert.Equal(expected.ToJsonString(), reply.Json["read"]!.ToJsonString());
        Assert.All(["row 1.", "row 5.", "row 7."], row => Assert.Contains(row, reply.Warnings()));
    }

    [Fact]
    public async Task A_status_column_that_is_not_understood_raises_a_warning() =>
        Assert.Contains("no-status", (await Client.ImportAsync("czas,stan\n5,uszkodzony\n6,sprawny\n")).Warnings());

    [Fact]
    public async Task Removals_become_a_progressive_plan_in_time_order()
    {
        var reply = await Client.ImportAsync("time,removals\n9,3\n4,1\n6,0\n");

        Assert.Equal(
            """{"failures":[9,4,6],"censoring":{"scheme":"progressive","removals":[1,0,3]}}""",
            reply.Json["sample"]!.ToJsonString());
    }

    [Fact]
    public async Task A_form_carries_the_file_and_its_options()
    {
        using var form = new MultipartFormDataContent
        {
            { new StringContent("time,status\n5,2\n6,1\n"), "file", "a.csv" },
            { new StringContent("2"), "failure" },
        };
        using var empty = new MultipartFormDataContent { { new StringContent("2"), "failure" } };

        Assert.Equal("5 6+", (await Client.CallAsync(HttpMethod.Post, "/v1/samples/import", form)).Sample());
        Assert.Equal(
            "/file",
            (await Client.CallAsync(HttpMethod.Post, "/v1/samples/import", empty))
                .Faults(HttpStatusCode.BadRequest)[0]
                .Pointer);
    }

    [Fact]
    public async Task A_random_table_in_any_dialect_is_read_rightly_or_refused()
    {
        var (random, read) = (new Random(1), 0);
        (string Separator, string Point, string Thousands)[] dialects =
        [
            (",", ".", ""),
            (",", ".", ","),
            (";", ",", ""),
            (";", ",", "."),
            ("\t", ",", " "),
            ("\t", ".", ","),
        ];
        for (var i = 0; i < 300; i++)
        {
            var (separator, point, thousands) = dialects[random.Next(dialects.Length)];
            var format = new NumberFormatInfo { NumberDecimalSeparator = point, NumberGroupSeparator = thousands };
            var (digits, scale) = (random.Next(5), Math.Pow(10, random.Next(1, 7)));
            var rows = Enumerable
                .Range(0, random.Next(1, 9))
                .Select(_ => (Time: Math.Round(1 + (random.NextDouble() * scale), digits), Failed: random.Next(2)))
                .ToList();
            var lines = rows.Select(row => $"\"{row.Time.ToString($"N{digits}", format)}\"{separator}{row.Failed}\n");

            var reply = await Client.ImportAsync($"time{separator}status\n{string.Concat(lines)}");

            if (reply.Status != HttpStatusCode.OK)
            {
                Assert.Contains("decimal=", reply.Faults(HttpStatusCode.UnprocessableEntity)[0].Detail);
                continue;
            }

            Assert.Equal(
                string.Join(
                    ' ',
                    rows.OrderBy(row => -row.Failed).Select(row => $"{row.Time}{(row.Failed == 1 ? "" : "+")}")),
                reply.Sample());
            read++;
        }

        Assert.InRange(read, 270, 300);
    }

    [Fact]
    public async Task Mangled_files_are_read_or_refused_but_never_fail()
    {
        var random = new Random(2);
        string[] pieces =
        [
            "time",
            "status",
            "count",
            "from",
            "to",
            "group",
            "removals",
            "1",
            "0",
            "2.5",
            "1,200",
            "F",
            "S",
            "+",
            "\"",
            "#",
            "NA",
            "-",
            "(",
            "total",
            " ",
            ",",
            ",",
            ";",
            "\t",
            "\n",
            "\n",
            "\n",
        ];
        string[] queries =
        [
            "",
            "",
            "",
            "time=1",
            "time=all",
            "from=1",
            "to=2",
            "status=2&failure=1",
            "header=1",
            "header=none",
            "skip=1-2",
            "count=2",
            "group=1",
            "separator=space",
            "time=none",
        ];
        for (var i = 0; i < 3000; i++)
        {
            var (file, query) = (
                string.Concat(random.GetItems(pieces, random.Next(1, 25))),
                queries[random.Next(queries.Length)]);

            var reply = await Client.ImportAsync(file, query);

            Assert.True(
                reply.Status is HttpStatusCode.OK or HttpStatusCode.UnprocessableEntity,
                $"{reply.Status} for {query}: {file}");
        }
    }
}
