// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARStagedOutputs_h
#define otbSARStagedOutputs_h

#include <filesystem>
#include <string>
#include <vector>

namespace otb::sar
{

/** Keeps outputs in hidden folders beside their targets until all of them are whole.
 *
 * Without Commit, nothing is left and older files stay as they were. An output in one of GDAL's virtual file systems,
 * such as /vsimem/, waits in the temporary folder. */
class StagedOutputs
{
public:
  /** No output may replace one of these. */
  explicit StagedOutputs(std::vector<std::string> inputs);
  ~StagedOutputs();
  StagedOutputs(const StagedOutputs&) = delete;
  StagedOutputs& operator=(const StagedOutputs&) = delete;

  /** Gives the path to write instead of `target`. Files written beside it move with it. Throws Error if `target`
   * cannot be written, or is an input or another output. */
  std::filesystem::path Stage(const std::string& option, const std::filesystem::path& target);

  /** As Stage, starting from a copy of the SQLite database at `target`, if there is one. */
  std::filesystem::path StageCopy(const std::string& option, const std::filesystem::path& target);

  void Commit();

private:
  struct Output
  {
    std::string option;
    std::filesystem::path target;
    std::filesystem::path folder;
    /** The target before links are followed. */
    std::filesystem::path given;
  };

  std::filesystem::path AddOutput(const std::string& option, const std::filesystem::path& target,
                                  const std::filesystem::path& given, const std::filesystem::path& parent);
  static void CommitVirtual(const Output& output);
  bool IsInput(const std::filesystem::path& path) const;
  void CheckReplaceable(const std::string& option, const std::filesystem::path& target) const;

  std::vector<std::string> m_Inputs;
  std::vector<Output> m_Outputs;
};

} // namespace otb::sar

#endif
