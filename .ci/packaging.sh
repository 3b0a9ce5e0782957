# Sourced by .ci/run: uses the packages as a new user would, from outside the checkout.
feed=$work/feed
tool=$work/tool/latticegen
version=0.0.0-check$(date +%s)
digest=$(cat tests/LatticeGen.Tests/Data/digest.txt)

# project NAME ITEM [FRAMEWORK]: enters a new, strict console project that holds the MSBuild element ITEM.
project() {
  mkdir "$work/$1"
  cd "$work/$1"
  cat >App.csproj <<XML
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>${3:-net10.0}</TargetFramework>
    <ImplicitUsings>enable</ImplicitUsings>
    <Nullable>enable</Nullable>
    <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
    <EmitCompilerGeneratedFiles>true</EmitCompilerGeneratedFiles>
    <RestoreAdditionalProjectSources>$feed</RestoreAdditionalProjectSources>
    <RestorePackagesPath>$work/packages</RestorePackagesPath>
  </PropertyGroup>
  $2
</Project>
XML
}

package() { echo "<ItemGroup><PackageReference Include=\"$1\" Version=\"$version\" /></ItemGroup>"; }

readme_program() { awk '/^```csharp/ { inside = 1; next } inside && /^```/ { exit } inside' "$root/README.md" >Program.cs; }

# Prints the digest, after reaching the parts that rest on other libraries.
digest_program() {
  cp "$root/tests/LatticeGen.TestHost/"*Digest.cs .
  cat >Program.cs <<'CS'
using LatticeGen;

var options = new IntegrationOptions { Seed = 1, Measure = Measure.Gaussian([0, 0], new double[,] { { 1, 0.5 }, { 0.5, 1 } }) };
Estimate covariance = new CbcRule(new KorobovSpace(2, 1, 1), 4096).Integrate(x => x[0] * x[1], options);
Console.WriteLine(Math.Abs(covariance.Value - 0.5) < 3 * covariance.HalfWidth ? LatticeGen.TestHost.Digest.Compute() : covariance);
CS
}

embedded() { grep -rq --include='*.g.cs' FromRows obj; }

pack() {
  dotnet pack -c Release -o "$feed" -p:PackageVersion="$version"
  for file in lib/net8.0/LatticeGen.xml lib/net10.0/LatticeGen.dll analyzers/dotnet/cs/LatticeGen.Generator.dll buildTransitive/LatticeGen.props README.md; do
    grep -qF "$file" "$feed/LatticeGen.$version.nupkg"
  done
}

# The example prints what the README says that it does.
readme_example() {
  project "$1" "$2"
  readme_program
  local printed line
  printed=$(dotnet run)
  echo "$printed"
  [ -n "$printed" ]
  while read -r line; do grep -F "// $line" Program.cs; done <<<"$printed"
  embedded
}

instruction_sets() {
  project sets "$(package LatticeGen)"
  digest_program
  for set in AVX512 AVX2 HWIntrinsic; do
    env "DOTNET_Enable$set=0" dotnet build --no-incremental -p:UseSharedCompilation=false
    [ "$(dotnet run --no-build)" = "$digest" ]
  done
}

# published NAME FRAMEWORK OPTION
published() {
  project "$1" "$(package LatticeGen)" "$2"
  digest_program
  dotnet publish --use-current-runtime -o out "$3"
  [ "$(out/App)" = "$digest" ]
}

# The sample's embedded tuning prices the same under Native AOT as under the JIT.
tuned_under_aot() {
  project tuned "$(package LatticeGen)"
  cp "$root"/samples/StrikeStrip/{Program.cs,Asian.latticetuning} .
  dotnet publish --use-current-runtime -o out -p:PublishAot=true
  grep -rq --include='*.g.cs' 'Rule(Text, Rows)' obj
  [ "$(out/App)" = "$(dotnet run)" ]
  out/App tune | grep -F 'rotation:'
}

design_time() {
  project design "$(package LatticeGen)"
  readme_program
  mkdir -p obj/Debug/net10.0/generated
  dotnet build -t:Compile -p:DesignTimeBuild=true
  grep -rq --include='*.g.cs' 'LatticeTable.Create' obj
  dotnet build
  embedded
}

table_file_route() {
  project route "$(package LatticeGen)"
  readme_program
  dotnet tool install LatticeGen.Cli --version "$version" --tool-path "$work/tool" --add-source "$feed"
  local searched command
  searched=$(dotnet run)
  sed -i 's|<Nullable>|<LatticeGenMaxWork>1000</LatticeGenMaxWork>&|' App.csproj
  command=$(dotnet build -p:TreatWarningsAsErrors=false | sed -n 's/.*warning LG0013.*: latticegen \(table .*\.latticetable\).*/\1/p' | tail -n 1)
  if embedded; then return 1; fi
  [ "$(dotnet run --no-build)" = "$searched" ]
  eval "$tool $command"
  dotnet build
  embedded
  [ "$(dotnet run --no-build)" = "$searched" ]
}

check "pack" pack
check "the README's example, on the package" readme_example readme "$(package LatticeGen)"
check "the generator through LatticeGen.Mpi" readme_example mpi "$(package LatticeGen.Mpi)"
check "the README's example, on a clone" readme_example clone "<Import Project=\"$root/src/LatticeGen/FromSource.targets\" />"
check "the same tables from a compiler with instruction sets switched off" instruction_sets
check "the same bits under Native AOT" published aot net10.0 -p:PublishAot=true
check "an embedded tuning, and the tuner, under Native AOT" tuned_under_aot
check "the same bits on .NET 8" published net8 net8.0 --self-contained
check "a design-time build does no search" design_time
check "the tool's route: warning, command, rebuild, same numbers" table_file_route
