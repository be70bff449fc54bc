FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source

# The project files come first, so that a change to the code keeps the restored packages.
COPY global.json Directory.Build.props Directory.Packages.props .editorconfig ./
COPY src/Domain/*.csproj src/Domain/
COPY src/Infrastructure/*.csproj src/Infrastructure/
COPY src/Workers/*.csproj src/Workers/
COPY src/Api/*.csproj src/Api/
RUN dotnet restore src/Api

COPY LICENSE THIRD-PARTY-NOTICES.md ./
COPY src/ src/
RUN dotnet publish src/Api --configuration Release --no-restore --output /app -p:RunAnalyzers=false

FROM mcr.microsoft.com/dotnet/aspnet:10.0
# The runtime image has no HTTP client for the health check.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends curl \
    && rm -rf /var/lib/apt/lists/*
WORKDIR /app
COPY --from=build /app .

USER $APP_UID
# The service's own default, loopback, cannot be reached from outside a container.
ENV ASPNETCORE_HTTP_PORTS="" ASPNETCORE_URLS=http://+:8080
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s \
    CMD ["curl", "--fail", "--silent", "--show-error", "--noproxy", "*", "http://127.0.0.1:8080/health/ready"]
ENTRYPOINT ["dotnet", "wallflux.dll"]
