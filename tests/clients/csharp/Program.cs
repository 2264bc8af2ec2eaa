// usage: Clients URL KEY
using var http = new HttpClient { DefaultRequestHeaders = { Authorization = new("Bearer", args[1]) } };
await KiotaExample.RunAsync(args[0], http);
await NSwagExample.RunAsync(args[0], http);
