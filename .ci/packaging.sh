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

# first_block LANGUAGE PAGE: prints the page's first block of code in that language.
first_block() { awk -v fence="\`\`\`$1" '$0 == fence { inside = 1; next } inside && /^```/ { exit } inside' "$root/$2"; }

readme_program() { first_block csharp README.md >Program.cs; }

# prints_its_comments FILE MARK: each line that the program prints stands in FILE after the comment's MARK.
prints_its_comments() {
  local printed line
  printed=$(dotnet run)
  echo "$printed"
  [ -n "$printed" ]
  while read -r line; do grep -F "$2 $line" "$1"; done <<<"$printed"
}

# Prints the digest, after reaching the parts that rest on other libraries.
digest_program() {
  cp "$root/tests/LatticeGen.TestHost/"*Digest.cs .
  cat >Program.cs <<'CS'
using LatticeGen;

File.WriteAllText("weights.csv", "name,gamma\n\"rate; short\",1\nvol,0.5");
if (WeightFile.Read("weights.csv") is not [1, 0.5]) return;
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

# Symbols inside every DLL, no trace of this folder, the same bytes from another, and a README that a package page can show.
portable_packages() {
  local dll
  for name in LatticeGen LatticeGen.Mpi LatticeGen.Cli; do unzip -q "$feed/$name.$version.nupkg" -d "$work/unpacked-$name"; done
  for dll in $(find "$work"/unpacked-* -name 'LatticeGen*.dll'); do grep -q MPDB "$dll"; done
  if grep -rlF "$root" "$work"/unpacked-*; then return 1; fi
  if grep -E '\]\([^h]' "$work"/unpacked-*/README.md; then return 1; fi
  grep -F 'Integrator.Integrate(' "$work/unpacked-LatticeGen/README.md"
  mkdir "$work/elsewhere"
  tar -c --exclude=bin --exclude=obj .editorconfig Directory.* generator src | tar -x -C "$work/elsewhere"
  dotnet build -c Release -f net10.0 "$work/elsewhere/src/LatticeGen"
  cmp "$work/elsewhere/src/LatticeGen/bin/Release/net10.0/LatticeGen.dll" "$work/unpacked-LatticeGen/lib/net10.0/LatticeGen.dll"
}

# Each package has every page but the developers' own, names that one nowhere, and holds whatever its pages link to.
packed_manual() {
  local package page link
  for package in "$work"/unpacked-*; do
    diff <(ls "$root/docs" | grep -vx development.md) <(ls "$package/docs")
    if grep -rF development.md "$package/README.md" "$package/docs"; then return 1; fi
    for page in "$package"/docs/*.md; do
      for link in $(grep -oP '\]\(\K(?!http)[^)#]+' "$page"); do ls "$package/docs/$link" >/dev/null; done
    done
  done
}

# The example prints what the README says that it does.
readme_example() {
  project "$1" "$2"
  readme_program
  diff <(first_block text README.md) <(dotnet run)
  embedded
}

# other_language FENCE EXTENSION MARK ITEM TYPE: the manual's program works, and the attributed TYPE is warned of unless it is a comment.
other_language() {
  project "$1" "$(package LatticeGen)$4"
  mv App.csproj "App.$2proj"
  first_block "$1" docs/languages.md >"Program.$2"
  printf '\n%s %s\n' "$3" "$5" >>"Program.$2"
  prints_its_comments "Program.$2" "$3"
  printf '\n%s\n' "$5" >>"Program.$2"
  grep -F "Program.$2 : warning LG0021" <<<"$(dotnet build)"
}

# A program of one file sees a tuning that was saved after its first run, and then one that replaces it.
single_file() {
  mkdir "$work/single"
  cd "$work/single"
  cat >app.cs <<CS
#:package LatticeGen@$version
#:property RestoreAdditionalProjectSources=$feed
#:property RestorePackagesPath=$work/packages
#:property PublishAot=false
using LatticeGen;
Console.WriteLine("first");
CS
  dotnet run app.cs
  cat >>app.cs <<'CS'
Console.WriteLine(Call.Table.ToString() == TunedRule.Load("Call.latticetuning").ToString() ? "fresh" : "stale");
[TunedLatticeRule(3, "Call.latticetuning")]
static partial class Call { }
CS
  for tuning in importance edge; do
    cp "$root/tests/LatticeGen.Tests/Data/version1-$tuning.latticetuning" Call.latticetuning
    [ "$(dotnet run app.cs | tail -n 1)" = fresh ]
  done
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

# tuned_under_aot SAMPLE WORD: its embedded tuning gives the same under Native AOT as under the JIT, and a new one has the word.
tuned_under_aot() {
  project "$1" "$(package LatticeGen)"
  cp "$root/samples/$1"/{Program.cs,*.latticetuning} .
  dotnet publish --use-current-runtime -o out -p:PublishAot=true
  grep -rq --include='*.g.cs' 'Rule(Text, Rows)' obj
  [ "$(out/App)" = "$(dotnet run)" ]
  out/App tune | grep -F "$2"
}

# A study calls a program and keeps a journal under Native AOT and on .NET 8, with the numbers that it has under the JIT.
# For that, its networks need fused multiply-add in both.
published_study() {
  project "$1" "$(package LatticeGen)" "$2"
  cp "$root/samples/Beam/Program.cs" .
  dotnet publish --use-current-runtime -o out "$3"
  cp "$root/samples/Beam"/{inputs.csv,beam.py} out
  [ "$(out/App)" = "$(dotnet "$root/samples/Beam/bin/Release/net10.0/Beam.dll")" ]
  out/App /usr/bin/python3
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

# Visual Studio's compiler runs on .NET Framework, which parses and prints doubles inexactly. Mono stands in for that.
framework_compiler() {
  project framework "$(package LatticeGen)<ItemGroup><PackageDownload Include=\"Microsoft.Net.Compilers.Toolset\" Version=\"[4.14.0]\" /></ItemGroup>"
  cat >Program.cs <<'CS'
using LatticeGen;

Check(typeof(Stored), 0.02133);
Check(typeof(Searched), 1.0 / 581);
Console.WriteLine(LatticeGen.TestHost.Digest.Compute());

static void Check(Type type, double weight)
{
    var spec = new RuleSpec(new KorobovSpace(1, [1, weight]), 512);
    if (RuleSource.For(type, spec) is not LatticeTable table || !table.SequenceEqual(LatticeTable.Create(spec, 1))) Environment.Exit(1);
}

[RandomizedLatticeRule(2, 1, 0, 512, 1, Weights = [1, 0.02133])]
static partial class Stored { }

[RandomizedLatticeRule(2, 1, 0, 512, 1, Weights = [1, 1.0 / 581])]
static partial class Searched { }
CS
  cp "$root/tests/LatticeGen.TestHost/"*Digest.cs .
  "$tool" table --d 2 --alpha 1 --weights 1,0.02133 --max-points 512 --seed 1 -o Stored.latticetable
  printf '#!/bin/sh\ntouch "%s/ran"\nexec mono "%s" "$@"\n' "$PWD" "$work/packages/microsoft.net.compilers.toolset/4.14.0/tasks/net472/csc.exe" >csc
  chmod +x csc
  dotnet build -p:CscToolPath="$PWD" -p:CscToolExe=csc -p:UseSharedCompilation=false -p:LangVersion=13 -p:RunAnalyzers=false
  [ -f ran ]
  embedded
  [ "$(dotnet run --no-build)" = "$digest" ]
}

# A warning on a file fails this strict project, until either way that the manual gives silences it.
silenced_file_warning() {
  project silenced "$(package LatticeGen)"
  readme_program
  cp "$root/tests/LatticeGen.Tests/Data/version1.latticetable" .
  grep LG0015 <<<"$(dotnet build)"
  dotnet build -p:NoWarn=LG0015
  printf 'is_global = true\ndotnet_diagnostic.LG0015.severity = none\n' >.globalconfig
  dotnet build --no-incremental
}

check "pack" pack
check "packages with symbols, no paths and no relative links" portable_packages
check "the packages' manual, without the developers' page" packed_manual
check "the README's example, on the package" readme_example readme "$(package LatticeGen)"
check "the generator through LatticeGen.Mpi" readme_example mpi "$(package LatticeGen.Mpi)"
check "the README's example, on a clone" readme_example clone "<Import Project=\"$root/src/LatticeGen/FromSource.targets\" />"
check "the same tables from a compiler with instruction sets switched off" instruction_sets
check "the same bits under Native AOT" published aot net10.0 -p:PublishAot=true
check "an embedded tuning, and the tuner, under Native AOT" tuned_under_aot StrikeStrip rotation:
check "an embedded mixture, and its search, under Native AOT" tuned_under_aot SeriesSystem mixture:
check "an embedded model, and its training, under Native AOT" tuned_under_aot BestOf model:
check "the same bits on .NET 8" published net8 net8.0 --self-contained
check "a study under Native AOT" published_study study-aot net10.0 '-p:PublishAot=true;IlcInstructionSet=native'
check "a study on .NET 8" published_study study-net8 net8.0 --self-contained
check "a design-time build does no search" design_time
check "the tool's route: warning, command, rebuild, same numbers" table_file_route
check "the same tables from a compiler on .NET Framework" framework_compiler
check "a warning on a file can be silenced" silenced_file_warning
check "a program of one file keeps no stale tuning" single_file
check "F#: the manual's program, and a warning on an attribute" other_language fsharp fs // \
  '<ItemGroup><Compile Include="Program.fs" /></ItemGroup>' '[<TunedLatticeRule(2, "Call.latticetuning")>] type Call() = class end'
check "Visual Basic: the same" other_language vb vb "'" '<PropertyGroup><OptionStrict>On</OptionStrict></PropertyGroup>' \
  '<RandomizedLatticeRule(2, 2, 1, 1024, 42)> Class Pricing : End Class'
