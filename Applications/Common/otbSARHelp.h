// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARHelp_h
#define otbSARHelp_h

#include <string>

namespace otb::sar
{

/** An application's help page. */
struct Help
{
  /** A plug-in may leave it empty, and then has that of its class. */
  std::string name;
  /** One sentence. */
  std::string summary;
  std::string description;
  std::string limitations;
  std::string references;
  std::string authors;
};

} // namespace otb::sar

#endif
