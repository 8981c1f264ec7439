// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARReport_h
#define otbSARReport_h

#include <string>
#include <vector>

namespace otb::sar
{

/** What a step found or chose, in sentences for the user. */
struct Report
{
  std::vector<std::string> findings;
  std::vector<std::string> warnings;
};

} // namespace otb::sar

#endif
