// SPDX-License-Identifier: Apache-2.0
#ifndef otbSAROlderOutputs_h
#define otbSAROlderOutputs_h

#include <filesystem>
#include <string>
#include <vector>

namespace otb::sar
{

/** Throws Error if `target` is a container, and holds something that its replacement does not. */
void CheckNothingIsLost(const std::string& option, const std::filesystem::path& staged,
                        const std::filesystem::path& target);

/** Files that describe an older output, and would be believed of the new one. */
std::vector<std::filesystem::path> CompanionsOf(const std::filesystem::path& target);

} // namespace otb::sar

#endif
