// SPDX-License-Identifier: Apache-2.0
#include "otbSARStagedOutputs.h"

#include "otbSARError.h"
#include "otbSARGdal.h"
#include "otbSAROlderOutputs.h"

#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <map>

namespace otb::sar
{

namespace fs = std::filesystem;

namespace
{

bool IsVirtual(const fs::path& path)
{
  return STARTS_WITH(path.c_str(), "/vsi") && !fs::exists(*path.begin() / *std::next(path.begin()));
}

bool IsSameFile(const fs::path& a, const fs::path& b)
{
  std::error_code missing;
  return a == b || fs::equivalent(a, b, missing);
}

} // namespace

StagedOutputs::StagedOutputs(std::vector<std::string> inputs) : m_Inputs(std::move(inputs))
{
}

StagedOutputs::~StagedOutputs()
{
  for (const Output& output : m_Outputs)
  {
    std::error_code ignored;
    fs::remove_all(output.folder, ignored);
  }
}

bool StagedOutputs::IsInput(const fs::path& path) const
{
  return std::any_of(m_Inputs.begin(), m_Inputs.end(),
                     [&](const std::string& input) { return IsSameFile(input, path); });
}

void StagedOutputs::CheckReplaceable(const std::string& option, const fs::path& target) const
{
  if (IsInput(target))
  {
    throw Error(option, " would overwrite the input ", target, ". Give it another name.");
  }
  if (fs::exists(target) && (!fs::is_regular_file(target) || access(target.c_str(), W_OK) != 0))
  {
    throw Error(option, " names ", target, ", which is not a file that can be written. Give it another name.");
  }
}

fs::path StagedOutputs::Stage(const std::string& option, const fs::path& target)
{
  if (IsVirtual(target))
  {
    std::error_code missing;
    return AddOutput(option, target, target, fs::temp_directory_path(missing));
  }
  // Through a symbolic link, it is the linked file that is replaced.
  std::error_code failure;
  const fs::path resolved = fs::weakly_canonical(fs::absolute(target), failure);
  if (failure || !fs::is_directory(resolved.parent_path(), failure))
  {
    throw Error("The folder of ", option, " ", target,
                " does not exist or cannot be entered. Create it, or name another.");
  }
  return AddOutput(option, resolved, fs::absolute(target), resolved.parent_path());
}

fs::path StagedOutputs::AddOutput(const std::string& option, const fs::path& target, const fs::path& given,
                                  const fs::path& parent)
{
  CheckReplaceable(option, target);
  for (const Output& other : m_Outputs)
  {
    if (IsSameFile(other.target, target))
    {
      throw Error(other.option, " and ", option, " both name ", given, ". Give each its own file.");
    }
  }
  std::string folder = parent / ".unfinished-XXXXXX";
  if (mkdtemp(folder.data()) == nullptr)
  {
    throw WriteError(target, std::generic_category().message(errno));
  }
  m_Outputs.push_back({option, target, folder, given});
  return folder / target.filename();
}

fs::path StagedOutputs::StageCopy(const std::string& option, const fs::path& target)
{
  fs::path staged = Stage(option, target);
  const fs::path& older = m_Outputs.back().target;
  if (fs::exists(older.string() + "-wal") || fs::exists(older.string() + "-journal"))
  {
    throw Error(target, " is open in another program, whose changes would be lost. Close it there, or give ", option,
                " another name.");
  }
  if (VSIStatBufL status;
      IsVirtual(older) && VSIStatL(older.c_str(), &status) == 0 && CPLCopyFile(staged.c_str(), older.c_str()) != 0)
  {
    throw WriteError(target, "");
  }
  if (std::error_code failure; fs::exists(older) && !fs::copy_file(older, staged, failure))
  {
    throw WriteError(target, failure.message());
  }
  return staged;
}

void StagedOutputs::CommitVirtual(const Output& output)
{
  const GdalFailures failures;
  for (const fs::path& companion :
       STARTS_WITH(output.target.c_str(), "/vsimem/") ? CompanionsOf(output.target) : std::vector<fs::path>())
  {
    VSIUnlink(companion.c_str());
  }
  for (const fs::directory_entry& file : fs::recursive_directory_iterator(output.folder))
  {
    const fs::path target = output.target.parent_path() / file.path().lexically_relative(output.folder);
    if (file.is_regular_file() && CPLCopyFile(target.c_str(), file.path().c_str()) != 0)
    {
      throw WriteError(target, failures.First());
    }
  }
}

void StagedOutputs::Commit()
{
  // Every check comes before the first move.
  std::map<fs::path, fs::path> stagedFor;
  for (const Output& output : m_Outputs)
  {
    for (const fs::directory_entry& file : fs::directory_iterator(output.folder))
    {
      const fs::path target = output.target.parent_path() / file.path().filename();
      CheckReplaceable(output.option, target);
      CheckNothingIsLost(output.option, file.path(), target);
      if (!stagedFor.emplace(target, file.path()).second)
      {
        throw Error("Two outputs both need the file ", target, ". Give ", output.option, " another name.");
      }
    }
  }
  // A copy is likelier to fail than a move, so it comes first.
  for (const Output& output : m_Outputs)
  {
    if (IsVirtual(output.target))
    {
      CommitVirtual(output);
    }
  }
  std::error_code failure;
  for (const auto& [target, staged] : stagedFor)
  {
    if (IsVirtual(target))
    {
      continue;
    }
    if (fs::exists(target))
    {
      fs::permissions(staged, fs::status(target).permissions(), failure);
    }
    if (fs::rename(staged, target, failure); failure)
    {
      throw WriteError(target, failure.message());
    }
  }
  // A viewer keeps its files beside the name that it was given: a link, or the pixels of an ENVI header.
  std::vector<fs::path> names;
  std::for_each(stagedFor.begin(), stagedFor.end(), [&](const auto& entry) { names.push_back(entry.first); });
  std::for_each(m_Outputs.begin(), m_Outputs.end(), [&](const Output& output) { names.push_back(output.given); });
  for (const fs::path& name : names)
  {
    for (const fs::path& companion : CompanionsOf(name))
    {
      const auto isIt = [&](const auto& entry) { return IsSameFile(entry.first, companion); };
      if (std::none_of(stagedFor.begin(), stagedFor.end(), isIt) && !IsInput(companion))
      {
        fs::remove(companion, failure);
      }
    }
  }
}

} // namespace otb::sar
