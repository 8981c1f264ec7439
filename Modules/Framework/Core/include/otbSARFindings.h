// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARFindings_h
#define otbSARFindings_h

#include <string>
#include <vector>

namespace otb::sar
{

/** What a step found or chose, in sentences for the user. */
struct Findings
{
  std::vector<std::string> notes;
  std::vector<std::string> warnings;

  /** Appends another, with `prefix` before each of its lines that is not indented. */
  void Add(const Findings& other, const std::string& prefix = "")
  {
    for (const auto lines : {&Findings::notes, &Findings::warnings})
    {
      for (const std::string& line : other.*lines)
      {
        (this->*lines).push_back(line.front() == ' ' ? line : prefix + line);
      }
    }
  }
};

} // namespace otb::sar

#endif
