# .ci/check-packaging runs this file's commands without an engine, so keep each instruction on one line.
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/Api --configuration Release --use-current-runtime --no-self-contained -p:PublishReadyToRun=true --output published
RUN mkdir data

FROM mcr.microsoft.com/dotnet/aspnet:10.0
WORKDIR /app
COPY --from=build /source/published .
# A new volume takes its owner from this folder. 1654 is the base image's user "app".
COPY --from=build --chown=1654:1654 /source/data /data
USER 1654
ENV ASPNETCORE_HTTP_PORTS=8080 Lifebound__DataDirectory=/data
VOLUME /data
EXPOSE 8080
HEALTHCHECK --interval=15s --timeout=10s --start-period=30s CMD ["dotnet", "Lifebound.Api.dll", "--check-health"]
ENTRYPOINT ["dotnet", "Lifebound.Api.dll"]
